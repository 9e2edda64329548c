"""Solves a model with a peer, and prints one line of JSON: peer.py scip|scip-benders|gcg SECONDS FILE..."""

import importlib
import json
import sys
import time


def main(peer: str, seconds: str, *files: str) -> None:
    model = importlib.import_module("pygcgopt" if peer == "gcg" else "pyscipopt").Model()
    started = time.perf_counter()
    if peer == "scip-benders":
        model.setParam("reading/storeader/usebenders", True)
    for file in files:
        model.readProblem(file)
    model.setParam("limits/time", float(seconds))
    model.setParam("limits/gap", 1e-6)
    model.optimize()
    status = {"gaplimit": "optimal", "timelimit": "time_limit"}.get(model.getStatus(), model.getStatus())
    objective, bound = (x if abs(x) < 1e19 else None for x in (model.getPrimalbound(), model.getDualbound()))
    answer = {"status": status, "objective": objective, "bound": bound, "seconds": time.perf_counter() - started}
    print(json.dumps(answer), file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])

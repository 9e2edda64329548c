// A C interface to the parts of ClpSimplex that CLP's own leaves out: interruption and strong branching.

#include <algorithm>
#include <vector>

#include "ClpConfig.h"
#include "ClpEventHandler.hpp"
#include "ClpFactorization.hpp"
#include "ClpSimplex.hpp"
#include "ClpSolve.hpp"
#include "CoinPackedMatrix.hpp"

namespace {

using ShouldStop = bool (*)(const void *);

struct Watch {
  ShouldStop should_stop = nullptr;
  const void *budget = nullptr;
};

class Watcher : public ClpEventHandler {
public:
  explicit Watcher(const Watch *watch) : watch_(watch) {}
  int event(Event what) override {
    return what == endOfIteration && watch_->should_stop(watch_->budget) ? 0 : -1;
  }
  ClpEventHandler *clone() const override { return new Watcher(*this); }

private:
  const Watch *watch_;
};

struct Model : ClpSimplex {
  Watch watch;
};

enum Method { kDual, kPrimal, kPresolve };
constexpr int kFailed = 4;

bool take_ray(double *ray, int length, double *out) {
  if (!ray) return false;
  std::copy_n(ray, length, out);
  delete[] ray;
  return true;
}

// Secondary statuses 2 to 4: optimal when scaled, but not when unscaled. False if the result proves nothing.
bool clean_up_unscaled(Model *model) {
  const int secondary = model->secondaryStatus();
  if (model->status() != 0 || secondary < 2 || secondary > 4) return true;
  const int scaling = model->scalingFlag();
  model->scaling(0);
  if (secondary == 2) model->dual();
  else model->primal();
  model->scaling(scaling);
  // The primal simplex also says "infeasible" when it gives up.
  return secondary == 2 || model->status() != 1;
}

}  // namespace

extern "C" {

const char *shim_version() { return CLP_VERSION; }

Model *shim_new() {
  Model *model = new Model;
  model->setLogLevel(0);
  // Allocates the empty matrix that adding rows or columns expects.
  const CoinBigIndex start = 0;
  model->loadProblem(0, 0, &start, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr);
  // Keeps the factorisation's arrays between solves.
  model->factorization()->setPersistenceFlag(1);
  const Watcher watcher(&model->watch);
  model->passInEventHandler(&watcher);
  return model;
}

void shim_free(Model *model) { delete model; }
int shim_rows(const Model *model) { return model->numberRows(); }
int shim_columns(const Model *model) { return model->numberColumns(); }
int shim_iterations(const Model *model) { return model->numberIterations(); }

void shim_add_rows(Model *model, int count, const double *lower, const double *upper, const int *starts,
                   const int *indices, const double *values) {
  model->addRows(count, lower, upper, starts, indices, values);
}

void shim_add_columns(Model *model, int count, const double *costs, const double *lower, const double *upper,
                      const int *starts, const int *indices, const double *values) {
  model->addColumns(count, lower, upper, costs, starts, indices, values);
}

void shim_delete_rows(Model *model, int count, const int *which) { model->deleteRows(count, which); }
void shim_delete_columns(Model *model, int count, const int *which) { model->deleteColumns(count, which); }
void shim_set_row_bounds(Model *model, int row, double lower, double upper) { model->setRowBounds(row, lower, upper); }
void shim_set_column_bounds(Model *model, int column, double lower, double upper) {
  model->setColumnBounds(column, lower, upper);
}
void shim_set_cost(Model *model, int column, double cost) { model->setObjectiveCoefficient(column, cost); }
void shim_set_scaling(Model *model, bool on) { model->scaling(on ? 3 : 0); }

int shim_solve(Model *model, int method, int iterations, double cutoff, ShouldStop should_stop, const void *budget) {
  model->watch = {should_stop, budget};
  model->setMaximumIterations(iterations);
  model->setDualObjectiveLimit(std::min(cutoff, COIN_DBL_MAX));
  model->setPerturbation(50);
  try {
    if (method == kPresolve) {
      ClpSolve options;
      options.setSpecialOption(2, 1);  // Leaves the process's SIGINT handler alone.
      model->initialSolve(options);
    } else if (method == kPrimal) {
      model->primal();
    } else {
      model->dual();
    }
    if (!clean_up_unscaled(model)) return kFailed;
  } catch (...) {
    return kFailed;
  }
  // Secondary status 5: the primal simplex gave up on some columns.
  const int secondary = model->secondaryStatus();
  return model->status() == 0 && secondary >= 2 && secondary <= 5 ? kFailed : model->status();
}

// On entry `down` and `up` are the new upper and lower bounds; on exit, the changes in the objective.
bool shim_probe(Model *model, int count, const int *columns, double *down, double *up, int iterations,
                ShouldStop should_stop, const void *budget) {
  model->watch = {should_stop, budget};
  model->setMaximumIterations(iterations);
  model->setDualObjectiveLimit(COIN_DBL_MAX);
  try {
    std::vector<double> unread(model->numberColumns());
    std::vector<double *> solutions(2 * count, unread.data());
    std::vector<int> statuses(2 * count), pivots(2 * count);
    // After a negative code, the remaining splits have not been tried.
    return model->strongBranching(count, columns, up, down, solutions.data(), statuses.data(), pivots.data(), false,
                                  true) >= 0;
  } catch (...) {
    return false;
  }
}

double shim_solution(const Model *model, double *values, double *reduced_costs, double *activities, double *duals) {
  std::copy_n(model->getColSolution(), model->numberColumns(), values);
  std::copy_n(model->getReducedCost(), model->numberColumns(), reduced_costs);
  std::copy_n(model->getRowActivity(), model->numberRows(), activities);
  std::copy_n(model->getRowPrice(), model->numberRows(), duals);
  return model->objectiveValue();
}

// Columns first, then rows, as values of ClpSimplex::Status.
void shim_basis(Model *model, unsigned char *statuses) {
  if (!model->statusExists()) model->createStatus();
  for (int i = 0; i < model->numberColumns() + model->numberRows(); ++i) statuses[i] = model->getStatus(i);
}

void shim_set_basis(Model *model, const unsigned char *statuses) { model->copyinStatus(statuses); }

int shim_column(const Model *model, int column, const int **rows, const double **values) {
  const CoinPackedMatrix *matrix = model->matrix();
  if (column >= matrix->getNumCols()) return 0;
  const CoinBigIndex start = matrix->getVectorStarts()[column];
  *rows = matrix->getIndices() + start;
  *values = matrix->getElements() + start;
  return matrix->getVectorLengths()[column];
}

bool shim_unbounded_ray(const Model *model, double *out) {
  return take_ray(model->unboundedRay(), model->numberColumns(), out);
}

bool shim_farkas_ray(const Model *model, double *out) {
  return take_ray(model->infeasibilityRay(), model->numberRows(), out);
}

}  // extern "C"

# Each target installs what the machine lacks, and then calls Cargo.
.PHONY: reproduce test build wheel setup

# Takes the flags of `cargo xtask reproduce`: make reproduce ARGS="--preset standard"
reproduce: setup
	cargo xtask reproduce $(ARGS)

test: setup
	cargo xtask ci

build: setup
	cargo build --release --workspace

wheel: setup
	cargo xtask wheel

setup:
	@scripts/install-packages.sh
	@scripts/build-highs.sh

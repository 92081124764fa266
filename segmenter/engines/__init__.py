"""The CRF's relatives, each beside its formula and its trainer. `catalog` lists them."""

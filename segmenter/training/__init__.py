"""From corpora to models: SGD for the CRF, counting for the HMM."""

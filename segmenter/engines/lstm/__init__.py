"""A BiLSTM under a CRF. PyTorch trains it, and numpy alone runs it."""

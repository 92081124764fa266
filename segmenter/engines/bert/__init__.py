"""A pretrained encoder that judges each gap. Importing any module here imports PyTorch."""

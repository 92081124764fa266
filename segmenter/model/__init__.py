"""What a trained model is, its file, and finding one by name."""

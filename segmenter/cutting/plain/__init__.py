"""The plain backend: numpy and a little Python. It starts at once, and is the kernel's oracle in tests."""

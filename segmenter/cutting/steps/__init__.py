"""The parts of a cut that both backends share. Each is plain Python that also compiles into the kernel."""

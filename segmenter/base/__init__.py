"""What every other package uses: errors, progress, array types, folders and safe writing."""

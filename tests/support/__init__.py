"""What several tests share, and the benchmarks with them. Nothing here imports a benchmark."""

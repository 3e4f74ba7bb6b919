"""What a run stores: Parquet tables and checkpoints."""

"""A laboratory after ten years, on PostgreSQL: `scripts/with-postgres python -m benchmarks.load`."""

"""A hunt cut into shards, run on workers, and saved as it goes."""

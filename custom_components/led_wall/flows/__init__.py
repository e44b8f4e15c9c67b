"""Each protocol's config and options steps."""

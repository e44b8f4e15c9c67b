"""The register protocol of NovaStar sending, receiving and function cards."""

"""Writing a certificate folder, and ``verify``."""

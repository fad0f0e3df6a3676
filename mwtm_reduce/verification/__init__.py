"""The cross-check, certificates and the audit."""

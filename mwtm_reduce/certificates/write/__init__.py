"""Making a certificate: the evidence, and the proofs that it still lacks."""

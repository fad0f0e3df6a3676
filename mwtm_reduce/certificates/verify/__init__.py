"""``verify``: reading a solution or a certificate, and handing it to the checker."""

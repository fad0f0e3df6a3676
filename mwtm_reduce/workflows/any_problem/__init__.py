"""``check``, ``reduce`` and ``extract`` between any two problems: on files, and from Python."""

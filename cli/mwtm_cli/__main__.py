from mwtm_cli.app import app

app(prog_name="mwtm-reduce")

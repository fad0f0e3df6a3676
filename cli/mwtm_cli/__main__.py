from mwtm_cli.launch import main

main()

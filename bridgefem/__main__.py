from bridgefem.cli.app import main

main()

from mlift.cli.app import main

main()

"""`python -m sectord` is the `sectord` command."""

from sectord.cli.main import main

if __name__ == "__main__":
    main()

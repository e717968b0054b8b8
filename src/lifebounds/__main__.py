"""`python -m lifebounds`."""

from lifebounds.cli import main

if __name__ == "__main__":
    main()

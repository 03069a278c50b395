"""`python -m optlab`."""

from optlab.cli import main

if __name__ == "__main__":
    main()

"""`python -m pvtherm`."""

from pvtherm.cli import main

if __name__ == "__main__":
    main()

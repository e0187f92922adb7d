"""`python -m fertifit`, for machines where the `fertifit` script is not on the PATH."""

from fertifit.cli import main

if __name__ == "__main__":
    main(prog_name="fertifit")

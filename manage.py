#!/usr/bin/env python
from depot.cli import main

if __name__ == "__main__":
    main()

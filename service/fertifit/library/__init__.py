"""What `import fertifit` offers.

One of the `functions` takes its data in any of the forms of `arguments`, or a whole request, and
keyword fields. It gives a result (results.py, shown.py), or raises InputError. Editors learn the
keywords from fertifit/__init__.pyi, which `make openapi` writes from the same fields.
"""

"""Makes docs/speed.md, the README's figures and their pictures: python -m tools.docs.speed

They come from benchmarks/record.json, which `python3 run.py bench --record` writes.
"""

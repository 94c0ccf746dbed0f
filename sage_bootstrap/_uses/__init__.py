"""What is built on `CurveZeta`."""

"""Making closed solids of faulty meshes. The z axis is up, and y is across."""

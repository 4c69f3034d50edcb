"""What `Statics` does differently on a truss: joints, sections, and three dimensions."""

"""A model and a user's dictionary as the arrays that the kernel reads. `layout` draws them."""

"""The reference journals, and the report on how the calculations answer them."""

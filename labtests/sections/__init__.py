"""Pictures of the ground: an element's charts, and a site's plan and borehole columns."""

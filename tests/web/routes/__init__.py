"""Who may use each route. Each module here has ROUTES, and `arguments(lab)` for the arguments that they name.

ROUTES maps a name to: its argument, who knows that it is there, who may use it, and the HTTP methods that it takes.
Anyone else gets 404, and who knows of it but may not use it gets 403. PUBLIC names routes that need no login,
and QUERIES gives the query strings that some need.
"""

ADMIN = {"admin"}
HEAD = {"head"}
MANAGERS = ADMIN | HEAD
LAB = MANAGERS | {"technician"}
MEMBERS = LAB | {"engineer"}
STAFF = MEMBERS | {"other_engineer"}
EVERYONE = STAFF | {"client", "other_client"}

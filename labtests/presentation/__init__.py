"""A journal and its result as text and tables, for the editor, the series page and the protocol alike."""

from .grids import Grid, heading_of, legend, result_grids, typed_cells
from .readings import MOST_EDITED_ROWS, computed_columns, readings_grids
from .specimens import MOST_ACROSS, specimens_grids
from .values import headline, inherited_text, main_values, parameters, property_values, value_of

__all__ = [
    "MOST_ACROSS",
    "MOST_EDITED_ROWS",
    "Grid",
    "computed_columns",
    "heading_of",
    "headline",
    "inherited_text",
    "legend",
    "main_values",
    "parameters",
    "property_values",
    "readings_grids",
    "result_grids",
    "specimens_grids",
    "typed_cells",
    "value_of",
]

"""The sets of points that 'Nodal Locations' takes. Each is its own name, which JSON and TypeScript can write too."""
from typing import Dict

line_evenly_spaced = "line_evenly_spaced"
line_gauss_legendre = "line_gauss_legendre"
line_gauss_legendre_lobatto = "line_gauss_legendre_lobatto"
line_gauss_lobatto = "line_gauss_lobatto"

tri_evenly_spaced = "tri_evenly_spaced"
tri_shunn_ham = "tri_shunn_ham"

tet_evenly_spaced = "tet_evenly_spaced"
tet_shunn_ham = "tet_shunn_ham"

pyramid_evenly_spaced = "pyramid_evenly_spaced"
pyramid_gauss_legendre = "pyramid_gauss_legendre"
pyramid_gauss_legendre_lobatto = "pyramid_gauss_legendre_lobatto"
pyramid_gauss_lobatto = "pyramid_gauss_lobatto"

nodal_locations_default: Dict[str, Dict[str, str]] = {
    "Nodal Locations": {
        "line": line_gauss_legendre,
        "tri": tri_shunn_ham,
        "tetrahedron": tet_shunn_ham,
        "pyramid": pyramid_gauss_legendre,
    }
}

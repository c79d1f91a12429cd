"""What the host's factors make of listed copies."""

import numpy as np

from planarcount._arrays import Ints, Wholes
from planarcount._pattern.pattern import Pattern
from planarcount._query import Query


def products_of(query: Query, shape: Pattern, images: Ints) -> Wholes:
    """For each row of images of the shape's vertices, the product over its vertices and edges, as a Python int."""
    host, products = query.host, np.ones(len(images), object)
    if len(host.vertex_factor):
        products *= host.vertex_factor[images].prod(axis=1)
    if len(host.slot_factor):
        for p, q in shape.edges():
            products *= query.edge_factors(shape.adjacent[p][q])[host.slots(images[:, p], images[:, q])]
    return products

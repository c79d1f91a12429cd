"""Dynamic programming over tree decompositions, of the whole host or of windows."""

from collections.abc import Sequence

from planarcount._host import Host
from planarcount._methods.base import Method, Offer, Turn, When, has_hubs
from planarcount._query import Query

_MANY_SIZES = 20  # tables take all sizes in one pass, where others plan each on its own
_VERY_MANY_SIZES = 60  # beyond these, nothing else is in reach in a host that is too wide for tables
_PIECE_LOADING_SECONDS = 0.05  # of the modules for trees and connected graphs; a quicker count cannot be beaten
_GLIMPSE_SECONDS = 5.0  # only a host that is narrow gets under this, and that is soon told


class TablesMethod(Method):
    name = "tables"
    does = "goes through the host piece by piece, with tables of partial copies"
    gains_from_lengths = True

    def turns(self, query: Query) -> Sequence[Turn]:
        family = query.family
        # A full search for an order takes seconds in a wide host, so it waits until all others have set the bar.
        in_full = Turn(When.LAST, worth_above=_GLIMPSE_SECONDS)
        if len(family.sizes) > _VERY_MANY_SIZES or family.assortment:
            return [Turn(When.FIRST)]
        if len(family.sizes) > _MANY_SIZES or (not family.connected and _could_be_grid(query.host)):
            return [Turn(When.FIRST, most=_GLIMPSE_SECONDS), in_full]
        if has_hubs(query):
            # Hubs make the other methods' probes slow, and mostly come in narrow hosts.
            return [Turn(When.FIRST, most=_GLIMPSE_SECONDS), Turn(When.MIDDLE)]
        loading = _PIECE_LOADING_SECONDS if family.piece else 0.0
        return [Turn(When.MIDDLE, worth_above=loading, most=_GLIMPSE_SECONDS), in_full]

    def offers(self) -> Sequence[Offer]:
        from planarcount._methods.tables.method import offers

        return offers()


def _could_be_grid(host: Host) -> bool:
    sides = 2 * host.n - host.m  # a grid's rows and columns together
    return 0 < sides <= host.n and host.degrees().max() == 4 and not host.marked

"""The methods. Nothing else outside their own folders names them."""

from planarcount._methods.base import Method
from planarcount._methods.clusters import ClustersMethod
from planarcount._methods.determinant.face import DeterminantMethod
from planarcount._methods.nederlof.face import NederlofMethod
from planarcount._methods.ranks import RanksMethod
from planarcount._methods.search import SearchMethod
from planarcount._methods.shapes.face import ShapesMethod
from planarcount._methods.tables import TablesMethod
from planarcount._methods.tiles.face import TilesMethod

# In the order in which users see them. The first is named for a query that needs no method.
METHODS: tuple[type[Method], ...] = (
    SearchMethod,
    ClustersMethod,
    TablesMethod,
    RanksMethod,
    TilesMethod,
    ShapesMethod,
    DeterminantMethod,
    NederlofMethod,
)

AUTO = "auto"
CHOICES = (AUTO, *(method.name for method in METHODS if method.public))

"""Names for annotations, which are never evaluated."""


class _Form:
    def __getitem__(self, _parameters: object) -> object:
        return self


Any = Callable = Dict = Final = Iterable = Iterator = List = Literal = _Form()
NoReturn = Optional = Sequence = Set = Tuple = Type = Union = _Form()
ClassVar = Collection = Deque = FrozenSet = Generator = Mapping = Self = TypeAlias = _Form()
TYPE_CHECKING = False


def TypeVar(*_: object, **_named: object) -> _Form:
    return _Form()


def cast(_type: object, value: object) -> object:
    return value

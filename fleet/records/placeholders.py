"""What people and programs write where they have nothing to say."""

_TYPED = "-, --, ---, –, —, ?, n/a, na, n.a., n.a, none, nil, nill, not available, not applicable"
_RUSSIAN = "н/д, нет данных"
_EXPORTED = "null, nan, nat, <na>, (null), (blank), undefined, \\n"
_ERRORS = (
    "#n/a, #div/0!, #value!, #ref!, #name?, #num!, #null!, #spill!, #calc!, #error!, "
    "#н/д, #дел/0!, #знач!, #ссылка!, #имя?, #число!, #пусто!"
)
PLACEHOLDERS = frozenset(f"{_TYPED}, {_RUSSIAN}, {_EXPORTED}, {_ERRORS}".split(", "))

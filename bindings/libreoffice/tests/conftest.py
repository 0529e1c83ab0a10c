import pytest
from driver import Book, office_with_the_extension


@pytest.fixture(scope="module")
def office(request, tmp_path_factory):
    locale = getattr(request.module, "LOCALE", "en-US")
    with office_with_the_extension(tmp_path_factory.mktemp("profile"), locale) as running:
        yield running


@pytest.fixture
def new(office):
    books = []

    def book(*rows):
        books.append(Book(office, *rows))
        return books[-1]

    yield book
    for each in books:
        each.close()

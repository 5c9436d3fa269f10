"""No module imports itself through others.

import-linter holds sibling modules and folders to that, but overlooks a folder's `__init__.py`.
"""

from graphlib import CycleError, TopologicalSorter

import grimp


def circle(graph: grimp.ImportGraph) -> list[str]:
    """The modules of one, or none."""
    imports = {name: graph.find_modules_directly_imported_by(name) for name in graph.modules}
    try:
        TopologicalSorter(imports).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def package() -> grimp.ImportGraph:
    graph = grimp.build_graph("wcgverify", cache_dir=None)
    for name in graph.find_descendants("wcgverify.prover"):
        graph.remove_module(name)
    return graph


def test_no_modules_import_each_other_in_a_circle():
    assert circle(package()) == []


def test_a_circle_through_the_top_of_a_folder_is_found():
    graph = package()
    graph.add_import(importer="wcgverify.kernel.witness", imported="wcgverify.kernel")
    assert set(circle(graph)) == {"wcgverify.kernel", "wcgverify.kernel.witness"}

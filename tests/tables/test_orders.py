"""Tables whose labels state an order of the vectors."""

import pytest

STRESS = "--from=voigt-stress(standard(2))", "--to=voigt-strain(standard(2))"


def numbered(heading):
    return f"--values={heading},c\n" + "\n".join(f"{n},{10 * n}" for n in (2, 1, 3, 4, 5, 6))


@pytest.mark.parametrize(
    ("order", "other", "in_ansi"),
    [("fringe", "noll", "10 30 20 60 40 50"), ("noll", "fringe", "10 30 20 50 40 60")],
)
def test_a_heading_must_name_the_order_of_the_source(run, refusal, order, other, in_ansi):
    table = numbered(order.title())
    advice = refusal("convert", f"--from={other}-zernike", "--to=zernike", table)
    assert f"give --from {order}-zernike" in advice
    found = run("convert", f"--from={order}-zernike", "--to=zernike", table)
    assert " ".join(found.split()[3::2]) == in_ansi


def test_components_in_another_order_are_refused(run, refusal):
    advice = refusal("convert", *STRESS, "--values=s_xx s_xy s_yy\n1 3 2")
    assert "['s_xx', 's_yy', 's_xy']" in advice
    for table in "s_xx s_yy s_xy\n1 2 3", "s11 s22 s12\n1 2 3":
        assert run("convert", *STRESS, f"--values={table}").split() == ["1", "2", "6"]
    ends = "--from=pauli(1)", "--to=tensor(standard(2),standard(2))", "--float"
    assert "['I', 'X', 'Y', 'Z']" in refusal("convert", *ends, "--values=I 1\nZ 2\nX 3\nY 4")

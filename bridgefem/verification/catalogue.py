"""The one list of verification cases."""

from bridgefem.verification import control_beam, shell_cases, timber_concrete_floor

CASES = (*control_beam.cases(), *timber_concrete_floor.cases(), *shell_cases.cases())

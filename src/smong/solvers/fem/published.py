"""The method as Alfiany and Watanabe 2018 ran it on the canal, with a variant.

    dη/dt = -u · grad(η + h)  [- H div u]      eq. 33
    du/dt = -τ u - g grad η   [- u · grad u]   eq. 34 and 35

The paper leaves out the terms in brackets, since they vanish in the exact solution. Derivatives
are taken element by element over the wet elements, nothing is damped, and the shore moves by eq.
25. The sides are walls. This is for study on small meshes; `solver` is the form to use.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from smong.constants import GRAVITY
from smong.geometry.mesh import Mesh
from smong.geometry.projection import Array
from smong.solvers.fem.stepping import ADAMS, HISTORY, RUNGE_KUTTA_HOME, RUNGE_KUTTA_OUT
from smong.solvers.protocol import Problem


class Elements:
    """Linear triangles on a plane. Fields are flat, with a value for each node."""

    def __init__(self, mesh: Mesh) -> None:
        self.x, self.y, self.nodes = mesh.x.ravel(), mesh.y.ravel(), mesh.triangles()
        x, y = self.x[self.nodes], self.y[self.nodes]
        beta = np.roll(y, -1, axis=1) - np.roll(y, 1, axis=1)
        gamma = np.roll(x, 1, axis=1) - np.roll(x, -1, axis=1)
        self._area = np.sum(x * beta, axis=1) / 2  # eq. 21
        self._slopes = np.array([beta, gamma]) / (2 * self._area[:, None])
        element = np.repeat(np.arange(len(self.nodes)), 3)
        self._touches = sparse.csr_array((np.ones(len(element)), (self.nodes.ravel(), element)))

    def gradient(self, field: Array, used: NDArray[np.bool_] | bool = True) -> Array:
        """The x and y derivatives at the nodes, from the `used` elements; else zero."""
        in_elements = np.sum(self._slopes * field[self.nodes], axis=2)  # eq. 22 and 23
        area = self._area * used
        total = self._touches @ area
        return (self._touches @ (area * in_elements).T).T / np.where(total, total, 1)  # eq. 24


class Published:
    """η, u and v at the nodes, stepped by a fixed `dt`. `full` keeps the terms in brackets."""

    def __init__(self, problem: Problem, dt: float, full: bool = False) -> None:
        self._full, self._dt, self._friction = full, dt, problem.linear_friction
        self._elements, self._bed = Elements(Mesh.on(problem.lattice)), problem.bed.ravel()
        self._state = np.zeros((3, problem.lattice.size))
        if problem.surface is not None:
            self._state[0] = problem.surface.ravel()
        if problem.velocity is not None:
            self._state[1:] = np.reshape(problem.velocity, (2, -1))
        self._wet = np.ones(problem.lattice.size, bool)
        free = np.ones((2, *problem.lattice.shape), bool)
        free[0, :, [0, -1]] = free[1, [0, -1]] = False
        self._free = free.reshape(2, -1)
        self._dry_out()

    def surfaces(self) -> Iterator[Array]:
        """The surface at the start and after each step, without end."""
        history: list[Array] = []
        while True:
            yield self._state[0].copy()
            before, now = self._state, self._rates(self._state)
            if len(history) < HISTORY:
                k2 = self._rates(self._combine(RUNGE_KUTTA_OUT.first, now))
                k3 = self._rates(self._combine(RUNGE_KUTTA_OUT.second, k2))
                k4 = self._rates(self._combine(RUNGE_KUTTA_HOME.first, k3))
                self._state = self._combine(RUNGE_KUTTA_HOME.second, k4, k3, now, k2)
            else:
                predicted = self._rates(self._combine(ADAMS.first, now, *history))
                self._state = self._combine(ADAMS.second, predicted, now, *history[:2])
            history = [now, *history[: HISTORY - 1]]
            self._dry_out()
            self._flood(before)

    def _combine(self, weights: tuple[float, ...], *rates: Array) -> Array:
        return self._state + self._dt * np.tensordot(weights[: len(rates)], rates, 1)

    def _rates(self, state: Array) -> Array:
        elements, depth, velocity = self._elements, state[0] - self._bed, state[1:]
        wet = np.all(self._wet[elements.nodes], axis=1)
        rise = -np.sum(velocity * elements.gradient(depth, wet), axis=0)
        acceleration = -self._friction * velocity - GRAVITY * elements.gradient(state[0], wet)
        if self._full:
            shear = np.array([elements.gradient(component, wet) for component in velocity])
            rise -= depth * np.trace(shear)
            acceleration -= np.sum(velocity * shear, axis=1)
        return np.vstack([rise, acceleration * self._free]) * self._wet

    def _dry_out(self) -> None:
        self._wet &= self._state[0] > self._bed
        self._state[0, ~self._wet] = self._bed[~self._wet]
        self._state[1:, ~self._wet] = 0

    def _flood(self, before: Array) -> None:
        """Eq. 25: in each element with one dry node i, extend the surface from the higher wet j."""
        elements, state = self._elements, self._state
        corners = elements.nodes[np.sum(self._wet[elements.nodes], axis=1) == 2]
        order = np.argsort(np.where(self._wet[corners], state[0, corners], -np.inf), axis=1)
        i, _, j = np.take_along_axis(corners, order, axis=1).T
        pull = (state[1:, j] - before[1:, j]) / self._dt + self._friction * state[1:, j]
        offset = np.array([elements.x[i] - elements.x[j], elements.y[i] - elements.y[j]])
        surface = state[0, j] - np.sum(offset * pull, axis=0) / GRAVITY
        # The paper does not say which element decides for a node; here the first that wets it.
        (floods,) = np.nonzero(surface > self._bed[i])
        nodes, first = np.unique(i[floods], return_index=True)
        state[0, nodes], state[1:, nodes] = surface[floods[first]], state[1:, j[floods[first]]]
        self._wet[nodes] = True

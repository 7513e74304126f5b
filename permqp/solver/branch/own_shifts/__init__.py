"""The bound that gives each free position a shift of its own: a number, or an m×m block for vectors.

Each position pays *prices* for the square of its value and for the value itself. What the positions pay is at least
the cheapest assignment. What is left of f is a quadratic with the matrix S, and if S is positive definite, that is at
least its minimum on the plane. The sum is a bound for any prices. Read it in this order.

node        the arrays, and what the prices are
expand      one node as a whole
bound       what the prices prove, with the allowance for rounding
quadratic   S, the test that it is definite, its minimiser y and its inverse W
newton      how the prices are improved; any step will do, but it must end with S factored and tested for those prices
split       the children; any line will do, but they must cover it
transfer    from the stack to a node, and back
algebra     Cholesky's method
"""

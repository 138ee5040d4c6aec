"""A method for any number of coins, as it would be written for a practice site.

crossval run --plugin 'examples/coins.py:Solution().change(n, coefficients)' --variables 5 --max-n 10000
"""


class Solution:
    def change(self, amount: int, coins: list[int]) -> int:
        ways = [1] + [0] * amount
        for coin in coins:
            for total in range(coin, amount + 1):
                ways[total] += ways[total - coin]
        return ways[amount]

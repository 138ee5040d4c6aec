"""The methods of the paper by He, Shiue and Venkat, written in the paper's notation.

The paper is "On the Solutions of Three Variable Frobenius Related Problems Using Order Reduction Approach".
"""

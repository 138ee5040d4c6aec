"""The methods of He, Shiue and Venkat, "On the Solutions of Three Variable Frobenius Related Problems
Using Order Reduction Approach", in the paper's letters."""

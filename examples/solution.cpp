// g++ -O2 -o solution examples/solution.cpp
// crossval run --command ./solution --keep-alive --max-n 5000 --max-coefficient 5000
#include <bits/stdc++.h>
using namespace std;

// Replace this class by yours. If its method has another name or order of parameters, change the call in main.
class Solution {
public:
    int change(int amount, vector<int>& coins) {
        vector<int> ways(amount + 1);
        ways[0] = 1;
        for (int coin : coins)
            for (int total = coin; total <= amount; total++) ways[total] += ways[total - coin];
        return ways[amount];
    }
};

// Each line of the input is the coins and then the amount. An exception ends the program, and crossval reports it.
int main() {
    for (string line; getline(cin, line); cout << "end" << endl) {
        istringstream words(line);
        vector<int> coins{istream_iterator<int>(words), {}};
        if (int(coins.size()) != count(line.begin(), line.end(), ' ') + 1) {
            cout << "a number does not fit an int\nunknown\n";
            continue;
        }
        int amount = coins.back();
        coins.pop_back();
        cout << Solution().change(amount, coins) << "\n";
    }
}

// crossval run --command 'node examples/solution.js' --keep-alive --max-n 5000 --max-coefficient 5000

// Replace this function by yours. If it has another name or order of parameters, change the call below.
var change = function (amount, coins) {
    const ways = new Array(amount + 1).fill(0);
    ways[0] = 1;
    for (const coin of coins)
        for (let total = coin; total <= amount; total++) ways[total] += ways[total - coin];
    return ways[amount];
};

// Each line of the input is the coins and then the amount. An exception ends the program, and crossval reports it.
void require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
    const numbers = line.split(" ").map(Number);
    if (numbers.every(Number.isSafeInteger)) console.log(String(change(numbers.at(-1), numbers.slice(0, -1))));
    else console.log("a number does not fit a double\nunknown");
    console.log("end");
});

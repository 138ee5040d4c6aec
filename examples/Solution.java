// javac -d build examples/Solution.java
// crossval run --command 'java -cp build Main' --keep-alive --max-n 5000 --max-coefficient 5000
import java.util.*;

// Replace this class by yours. If its method has another name or order of parameters, change the call in Main.
class Solution {
    public int change(int amount, int[] coins) {
        int[] ways = new int[amount + 1];
        ways[0] = 1;
        for (int coin : coins)
            for (int total = coin; total <= amount; total++) ways[total] += ways[total - coin];
        return ways[amount];
    }
}

// Each line of the input is the coins and then the amount. An exception ends the program, and crossval reports it.
class Main {
    public static void main(String[] arguments) {
        for (Scanner input = new Scanner(System.in); input.hasNextLine(); System.out.println("end")) {
            int[] numbers;
            try {
                numbers = Arrays.stream(input.nextLine().split(" ")).mapToInt(Integer::parseInt).toArray();
            } catch (NumberFormatException tooLarge) {
                System.out.println("a number does not fit an int\nunknown");
                continue;
            }
            int k = numbers.length - 1;
            System.out.println(new Solution().change(numbers[k], Arrays.copyOf(numbers, k)));
        }
    }
}

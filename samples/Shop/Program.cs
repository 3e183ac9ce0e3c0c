using System.Globalization;
using System.Resources;

namespace Shop;

internal static class Program
{
    private static readonly ResourceManager Strings = new("Shop.Strings", typeof(Program).Assembly);

    private static void Main()
    {
        foreach (var state in Enum.GetValues<OrderState>())
            Console.WriteLine($"{Strings.GetString($"OrderState_{state}", CultureInfo.CurrentUICulture)}: {NextStep(state)}");
    }

    private static string NextStep(OrderState state) =>
        state switch
        {
            OrderState.Placed => "send the invoice",
            OrderState.Paid => "pack the goods",
            OrderState.Shipped => "track the parcel",
            OrderState.Delivered => "ask for a review",
            _ => "nothing",
        };
}

namespace TableCheck.Benchmarks;

/// <summary>Ordinary code, a hundred lines a file: an enum, an annotated and a bare table, and async methods that read them.</summary>
internal static class Library
{
    public static string File(int number) =>
        $$"""
            using TableCheck;

            public enum Stage{{number}} { Queued, Packed, Shipped, Delivered }
            public record Parcel{{number}}(Stage{{number}} Stage, string City, double Weight);
            public class Depot{{number}}
            {
                [TableFor(typeof(Stage{{number}}))]
                static readonly string[] Titles = [/* Queued */ "waiting", /* Packed */ "ready", /* Shipped */ "on its way", /* Delivered */ "there"];
                static readonly double[] Fees = [0, 1.5, 4, 4.5];
            {{string.Concat(Enumerable.Range(0, 7).Select(method => Method(number, method)))}}}
            """;

    public static Project Project(string name, int files, string targets = "")
    {
        var project = new Project(name + ".csproj", "<ImplicitUsings>enable</ImplicitUsings>", targets: targets);
        for (var number = 0; number < files; number++)
            project.Write($"Depot{number}.cs", File(number));
        project.Dotnet("restore").Succeeded();
        return project;
    }

    private static string Method(int number, int method) =>
        $$"""

                public async Task<List<string>> Summary{{method}}(IAsyncEnumerable<Parcel{{number}}> source, double limit)
                {
                    List<Parcel{{number}}> parcels = [];
                    await foreach (var parcel in source)
                        parcels.Add(parcel);
                    var heavy = parcels.Where(parcel => parcel.Weight > limit * {{method + 1}}).ToList();
                    var cost = heavy.Sum(parcel => parcel.Weight * Fees[(int)parcel.Stage]);
                    List<string> lines = [$"{heavy.Count} parcels cost {cost:F2}"];
                    foreach (var parcel in heavy)
                        lines.Add($"{parcel.City}: {Titles[(int)parcel.Stage]}");
                    return lines;
                }

            """;
}

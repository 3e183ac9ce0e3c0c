namespace TableCheck.Harness;

/// <summary>The repository, and a scratch folder outside it.</summary>
internal static class Workspace
{
    public static string Repository { get; } = FindRepository();

    /// <summary>The folder of the runtime that this process runs on.</summary>
    public static string Runtime { get; } = Path.GetDirectoryName(typeof(object).Assembly.Location)!;

    public static string Scratch { get; } = Directory.CreateTempSubdirectory("tablecheck-tests-").FullName;

    public static string NewFolder(string name = "") =>
        Directory.CreateDirectory(Path.Combine(Scratch, Guid.NewGuid().ToString("N")[..8], name)).FullName;

    /// <summary>How many cases a generated test runs. Scripts raise it through the environment.</summary>
    public static int Cases(string variable, int otherwise) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), out var count) ? count : otherwise;

    public static void Delete() => Directory.Delete(Scratch, recursive: true);

    private static string FindRepository()
    {
        var folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(folder, "TableCheck.Build.sln")))
            folder = Path.GetDirectoryName(folder) ?? throw new InvalidOperationException("The tests run outside their repository.");
        return folder;
    }
}

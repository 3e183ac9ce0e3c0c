using TableCheck.Source;

namespace TableCheck.Files;

/// <summary>A file that cannot be read, or not as its kind.</summary>
internal sealed class UnreadableFileException(string path, int line, string message) : Exception(message)
{
    public SourceLocation Location => new(path, line, Math.Min(line, 1));
}

/// <summary>A file that must follow an enum. It is read once, however many items name it.</summary>
internal sealed class FollowingFile(string path)
{
    public const int DeepestNesting = 64;

    public string Path => path;

    private string Extension => System.IO.Path.GetExtension(path).ToUpperInvariant();

    private string Text =>
        field ??= SourceFile.Decode(
            SourceFile.Bytes(path)
                ?? throw new UnreadableFileException(
                    path,
                    0,
                    $"It cannot be opened, or is over the limit of {Limits.SourceBytes >> 20} MiB."
                ),
            null
        );

    private Dictionary<string, int> Entries =>
        field ??= Extension switch
        {
            ".RESX" or ".RESW" => ResourceEntries.In(path, Text),
            ".JSON" => JsonEntries.In(path, Text),
            _ => throw new UnreadableFileException(path, 0, "Key needs a .resx, .resw or .json file. Use Text for any other."),
        };

    private TokenIndex Tokens => field ??= new(Text);

    /// <summary>Null if there is no such entry, or it is empty.</summary>
    public int? LineOfEntry(string key) => Entries.TryGetValue(key, out var line) ? line : null;

    public int? LineOfText(string text) => Tokens.LineOf(text);
}

using System.Text;
using TableCheck.Metadata;
using TableCheck.Source;
using TableCheck.Tool.Inputs;

namespace TableCheck.Tool.Editing;

/// <summary>A file of the user's as it was before any edit. It is only written if every byte that no edit touches stays as it is.</summary>
internal sealed class EditableFile
{
    public const string Changed = "has changed since the build";

    private readonly byte[] original;
    private readonly Encoding encoding;
    private readonly byte[] mark;
    private byte[] current;

    public EditableFile(string path, BuiltProject project, string? codePage)
    {
        (Path, original) = (path, SourceFile.Bytes(path) ?? []);
        (current, encoding, Text) = (original, SourceFile.EncodingOf(original, codePage), SourceFile.Decode(original, codePage));
        mark = original.AsSpan().StartsWith(encoding.GetPreamble()) ? encoding.GetPreamble() : [];
        Obstacle = original.Length == 0 ? "cannot be read"
            : IsReadOnly(path) ? "is read-only"
            : File.GetLastWriteTimeUtc(path) is var written && written > project.Started && written <= DateTime.UtcNow ? Changed
            : !Encode(Text).AsSpan().SequenceEqual(original) ? "cannot be decoded and written back byte for byte"
            : null;
    }

    public string Path { get; }

    public string Text { get; }

    /// <summary>Why it must not be edited, completing "the file ..."; null if it may be.</summary>
    public string? Obstacle { get; }

    public bool CanHold(string text) => encoding.GetString(encoding.GetBytes(text)) == text;

    /// <summary>Writes the file whole or not at all. Gives why it could not.</summary>
    public string? Save(string text) => Write(Encode(text));

    public string? Restore() => Write(original);

    private static bool IsReadOnly(string path) =>
        new FileInfo(path).IsReadOnly
            || (!OperatingSystem.IsWindows() && (File.GetUnixFileMode(path) & (UnixFileMode.UserWrite | UnixFileMode.GroupWrite)) == 0);

    private byte[] Encode(string text) => [.. mark, .. encoding.GetBytes(text)];

    private string? Write(byte[] bytes)
    {
        if (bytes.AsSpan().SequenceEqual(current))
            return null;
        var temporary = $"{Path}.{Guid.NewGuid():N}.tmp";
        try
        {
            if (!File.ReadAllBytes(Path).AsSpan().SequenceEqual(current))
                return Changed;
            using (var stream = new FileStream(temporary, FileMode.CreateNew))
            {
                stream.Write(bytes);
                stream.Flush(flushToDisk: true);
            }
            if (!OperatingSystem.IsWindows())
                File.SetUnixFileMode(temporary, File.GetUnixFileMode(Path));
            File.Replace(temporary, Path, null);
            current = bytes;
            return null;
        }
        catch (Exception exception) when (AssemblyImage.IsUnreadable(exception))
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
            return $"cannot be written: {exception.Message.Replace(temporary, Path, StringComparison.Ordinal)}";
        }
    }
}

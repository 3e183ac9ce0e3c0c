using System.Globalization;
using System.Text;
using TableCheck.Metadata;

namespace TableCheck.Source;

/// <summary>One source file, read and decoded when first needed.</summary>
internal sealed class SourceFile(string path, Func<byte[]?> read, string? codePage)
{
    private bool isRead;
    private List<int>? lineStarts;

    public string Path => path;

    public bool IsVisualBasic => path.EndsWith(".vb", StringComparison.OrdinalIgnoreCase);

    public bool IsCSharp => !IsVisualBasic && System.IO.Path.GetExtension(path).ToUpperInvariant() is not (".FS" or ".FSI" or ".FSX");

    /// <summary>The C# compiler parsed it, whatever its name. A Razor page, which only <c>#line</c> leads to, is not.</summary>
    public bool IsCompiledAsCSharp { get; set; }

    /// <summary>Null if the file is missing, too large, or no longer what was compiled.</summary>
    public string? Text
    {
        get
        {
            if (!isRead)
                (isRead, field) = (true, read() is { } bytes ? Decode(bytes, codePage) : null);
            return field;
        }
    }

    /// <summary>The text from the start of one line to the end of another. Lines count from one.</summary>
    public string? Lines(int first, int last)
    {
        if (Text is not { } text)
            return null;
        lineStarts ??= LineStartsOf(text);
        return text[StartOf(first)..Math.Max(StartOf(first), StartOf(last + 1))];

        int StartOf(int line) => line <= lineStarts.Count ? lineStarts[Math.Max(0, line - 1)] : text.Length;
    }

    public static List<int> LineStartsOf(string text)
    {
        List<int> starts = [0];
        for (var at = 0; at < text.Length; at++)
        {
            var endsLine = text[at] == '\n' || (text[at] == '\r' && (at + 1 == text.Length || text[at + 1] != '\n'));
            if (endsLine)
                starts.Add(at + 1);
        }
        return starts;
    }

    public static byte[]? Bytes(string path)
    {
        try
        {
            return new FileInfo(path) is { Exists: true, Length: > 0 and <= Limits.SourceBytes } ? File.ReadAllBytes(path) : null;
        }
        catch (Exception exception) when (AssemblyImage.IsUnreadable(exception) || exception is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>Empty if the file cannot be read.</summary>
    public static string TextAt(string path, string? codePage = null) => Decode(Bytes(path) ?? [], codePage);

    /// <summary>
    /// The encoding that the compiler reads with: by a byte order mark, else the project's code page, else UTF-8 if it is valid, else the
    /// machine's.
    /// </summary>
    public static Encoding EncodingOf(byte[] bytes, string? codePage)
    {
        var stated =
            int.TryParse(codePage, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number)
            && number is > 0 and <= ushort.MaxValue
                ? EncodingOf(number)
                : null;
        using var reader = new StreamReader(new MemoryStream(bytes), stated ?? new UTF8Encoding(false, throwOnInvalidBytes: true), true);
        try
        {
            reader.ReadToEnd();
            return reader.CurrentEncoding;
        }
        catch (DecoderFallbackException)
        {
            return EncodingOf(0) ?? Encoding.Default;
        }
    }

    public static string Decode(byte[] bytes, string? codePage)
    {
        using var reader = new StreamReader(new MemoryStream(bytes), EncodingOf(bytes, codePage), detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }

    private static Encoding? EncodingOf(int codePage) =>
#if NET
        CodePagesEncodingProvider.Instance.GetEncoding(codePage)
        ??
#endif
        Array.Find(Encoding.GetEncodings(), known => known.CodePage == codePage)?.GetEncoding();
}

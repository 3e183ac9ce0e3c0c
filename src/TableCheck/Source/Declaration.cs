namespace TableCheck.Source;

/// <summary>A member as the user wrote it, in any language.</summary>
internal abstract class Declaration
{
    public abstract SourceLocation Name { get; }

    /// <summary>The rows that its initialiser spells out; null if it spells out none.</summary>
    public abstract List<WrittenRow>? Rows { get; }

    /// <summary>The file that alone decides what <see cref="Rows"/> gave; null if a name in it was looked up elsewhere.</summary>
    public virtual SourceFile? FileOfRows => null;

    /// <summary>The name of the variable, if it declares a local one.</summary>
    public virtual string? Variable => null;

    /// <summary>The expression that gives its value.</summary>
    public virtual string? Expression => null;

    public abstract SourceLocation? Attribute(string name);

    public virtual string? AttributeArgument(string name, int position) => null;
}

/// <summary>A comment that belongs to a row, perhaps together with other rows on the same line.</summary>
/// <param name="Text">The comment.</param>
/// <param name="Start">Where it starts in its file.</param>
/// <param name="Index">The row's position among those that share it.</param>
/// <param name="Sharers">How many share it.</param>
internal sealed record Label(string Text, int Start = 0, int Index = 0, int Sharers = 1);

/// <summary>A stretch of a file, with its lines as they are in the file.</summary>
internal record Stretch(int Start, int End, int FirstLine, int LastLine);

/// <summary>One row of an initialiser.</summary>
internal sealed class WrittenRow(SourceFile file, Stretch extent, Func<SourceLocation> location, Func<List<WrittenRow>?> inner)
{
    public SourceFile File => file;

    public Stretch Extent => extent;

    public string Text => file.Text![extent.Start..extent.End];

    public SourceLocation Location => location();

    /// <summary>The rows that this row spells out in turn.</summary>
    public List<WrittenRow>? Inner => field ??= inner();

    /// <summary>The nearest come first.</summary>
    public List<Label> Labels { get; } = [];
}

/// <summary>How the statement that made an array gives its length.</summary>
/// <param name="HasRows">It spells out rows.</param>
/// <param name="HasBareArray">It makes an array without spelling out its rows.</param>
/// <param name="Sizes">The size expressions of its arrays, with the constants that they name written out.</param>
internal sealed record ArrayCreation(bool HasRows, bool HasBareArray, Func<List<string>> Sizes)
{
    /// <summary>The file that alone decides the first two, if one does.</summary>
    public SourceFile? File { get; init; }
}

namespace TableCheck.Evaluation.Values;

/// <summary>The slots below zero, which say what is known of an object. Rows, fields and variables count from zero.</summary>
internal static class Slot
{
    /// <summary>An <see cref="Unknown"/>: the contents were changed in a way that was not followed.</summary>
    public const int Lost = -1;

    /// <summary>An <see cref="Unknown"/>: unknown code can reach whatever the object holds.</summary>
    public const int Leaked = -2;

    public const int Count = -3;

    /// <summary>The row, or <see cref="Blob"/>, that stands for every row not stored singly.</summary>
    public const int Fill = -4;

    /// <summary>An <see cref="Unknown"/>: the program replaces rows after initialising.</summary>
    public const int Rewritten = -5;

    /// <summary>An <see cref="Unknown"/>: the program may add keys after initialising.</summary>
    public const int Grown = -6;

    /// <summary>An <see cref="Unknown"/>: some key cannot be compared with others.</summary>
    public const int Open = -7;

    /// <summary>An <see cref="Unknown"/>: the order of the entries is not defined.</summary>
    public const int Unordered = -8;

    /// <summary>The latest <see cref="Repeat"/>.</summary>
    public const int Repeats = -9;

    /// <summary>How many entries were written out, repeats included.</summary>
    public const int Given = -10;

    /// <summary>An <see cref="Unknown"/>: the initialiser stores past the end.</summary>
    public const int Overrun = -11;

    public const int Lowest = Overrun;
}

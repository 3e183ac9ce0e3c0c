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

    /// <summary>A <see cref="Thrown"/>: the initialiser always fails while it fills the collection.</summary>
    public const int Throws = -11;

    /// <summary>Changes whenever enumerators and spans over a growable collection stop being valid.</summary>
    public const int Version = -12;

    /// <summary>The capacity of an immutable array's builder.</summary>
    public const int Capacity = -13;

    /// <summary>The comparer of a dictionary or set, as a <see cref="KeyComparison"/> in a <see cref="Number"/>.</summary>
    public const int Comparer = -14;

    public const int Lowest = Comparer;
}

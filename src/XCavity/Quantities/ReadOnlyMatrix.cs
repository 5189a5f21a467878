namespace XCavity;

/// <summary>A view of values by row and column, both counted from 0.</summary>
public sealed class ReadOnlyMatrix<T>
{
    private readonly Func<int, int, T> element;

    internal ReadOnlyMatrix(int rows, int columns, Func<int, int, T> element) =>
        (Rows, Columns, this.element) = (rows, columns, element);

    /// <summary>The number of rows.</summary>
    public int Rows { get; }

    /// <summary>The number of columns.</summary>
    public int Columns { get; }

    /// <summary>One element.</summary>
    public T this[int row, int column] =>
        (uint)row < (uint)Rows && (uint)column < (uint)Columns
            ? element(row, column)
            : throw new ArgumentOutOfRangeException(
                nameof(row),
                $"[{row}, {column}] is outside a matrix of {Rows} × {Columns}."
            );

    /// <summary>A copy of all elements.</summary>
    public T[,] ToArray()
    {
        var copy = new T[Rows, Columns];
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < Columns; j++)
                copy[i, j] = element(i, j);
        }

        return copy;
    }
}

internal static class Views
{
    public static ReadOnlyMatrix<Complex> View(this MathNet.Numerics.LinearAlgebra.Matrix<Complex> matrix) =>
        new(matrix.RowCount, matrix.ColumnCount, matrix.At);

    /// <summary>The columns stem1, stem2 and so on, side by side.</summary>
    public static ReadOnlyMatrix<T> Numbered<T>(
        this F.Outcome outcome,
        string stem,
        Func<string, ImmutableArray<T>> read
    )
    {
        ImmutableArray<T>[] columns =
        [
            .. Enumerable
                .Range(1, outcome.Columns.Length)
                .Select(i => read($"{stem}{i}"))
                .TakeWhile(column => !column.IsEmpty),
        ];
        return new(columns[0].Length, columns.Length, (row, i) => columns[i][row]);
    }

    public static ReadOnlyMatrix<T> View<T>(this T[,] values) =>
        new(values.GetLength(0), values.GetLength(1), (i, j) => values[i, j]);
}

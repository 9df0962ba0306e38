functions {
  // The trend, and two harmonics of the year.
  matrix terms(vector week) {
    row_vector[size(week)] years = week' / 52;
    row_vector[size(week)] angle = 2 * pi() * years;
    return [years, sin(angle), cos(angle), sin(2 * angle), cos(2 * angle)]';
  }
}
